"""Planning and watching a training job."""
