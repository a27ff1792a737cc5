"""Starting, joining and sharing Ray. No other folder imports it."""
