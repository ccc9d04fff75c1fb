"""The view Collins's parser, on the page Head words."""
