"""What a material law must provide, and how kernels reach it."""
