"""Pictures. They keep no pyplot state, so they are safe in any thread or notebook."""
