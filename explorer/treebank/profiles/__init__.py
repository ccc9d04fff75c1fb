"""What a treebank's labels mean."""
