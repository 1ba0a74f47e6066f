"""The Keras networks for a weighted R_t. Only `network` and `training` import TensorFlow."""
