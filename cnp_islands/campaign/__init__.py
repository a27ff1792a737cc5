"""Many solves from one TOML file: graphs x cases x arms x seeds. docs/campaigns.md is the manual."""
