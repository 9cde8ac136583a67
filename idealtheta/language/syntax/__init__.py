"""The grammar: tokens to trees."""
