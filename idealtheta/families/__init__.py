"""All that is known of each family of functions, in one file for each."""
