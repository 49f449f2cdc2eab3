"""Whether a committee is proportional, efficient or priceable, and the evidence."""
