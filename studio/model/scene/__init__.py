"""What the canvas draws: the `scene` of a whole result, its links' `curves`, and one `frame`."""
