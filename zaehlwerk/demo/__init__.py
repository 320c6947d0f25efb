"""An invented supplier, whose history comes out of the real loaders and the real nightly run."""
