"""What the user asked for, checked: limits, and settings files."""
