"""From a claim to proof obligations, and from those to a proof."""
