"""What is said about nodes beside the graph: costs, protection and names."""
