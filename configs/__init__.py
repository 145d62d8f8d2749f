"""The bundled example scenarios."""
