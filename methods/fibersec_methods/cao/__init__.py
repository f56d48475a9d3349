"""Three theories of shear in reactive powder concrete beams, after Cao et al."""
