"""The views of the Attachment lab."""
