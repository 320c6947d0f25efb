"""Puts what another system held on our accounts, corrects it and takes it back."""
