"""Pictures. They use no pyplot state, so they are safe in any thread or notebook."""
