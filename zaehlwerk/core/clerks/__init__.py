"""What all the clerks' pages build on."""
