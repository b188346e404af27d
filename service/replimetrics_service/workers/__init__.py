"""Worker processes. Each runs one task at a time, so that its death costs one request."""
