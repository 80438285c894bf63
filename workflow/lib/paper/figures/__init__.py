"""The paper's figures, and ours on its graphs."""
