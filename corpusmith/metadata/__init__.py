"""Fields, speakers, corpus design and rights."""
