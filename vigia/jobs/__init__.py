"""Work that goes on in the background, whatever page a viewer is on."""
