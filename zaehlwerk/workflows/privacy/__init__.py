"""A customer's rights under the GDPR."""
