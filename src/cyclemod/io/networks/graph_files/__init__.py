"""Files that list nodes and edges: GraphML, GEXF, GML and Pajek."""
