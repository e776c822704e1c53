"""Keep work that a link cannot hold on disk, so that it survives a reload or a restart."""
