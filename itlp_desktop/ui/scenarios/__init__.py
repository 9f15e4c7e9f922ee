"""Managing scenarios and comparing them."""
