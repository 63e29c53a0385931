"""Our own predictor: several models that rank one list of readings together."""
