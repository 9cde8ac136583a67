"""The public functions that read a user's input and find something new with it."""
