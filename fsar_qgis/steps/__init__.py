"""What jobs are composed of: steps from image to image, checks of arguments, and the writing at the end."""
