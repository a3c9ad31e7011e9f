"""Small files, beneath the values that they hold: text, whole writes and the landmarks file."""
