"""Commands for fields, speakers and rights."""
