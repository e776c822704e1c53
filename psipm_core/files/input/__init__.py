"""What every reader is given: a file's bytes and text, and the user's choices about them."""
