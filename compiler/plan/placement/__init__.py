"""Splits the work between PostgreSQL and the VM.

Each query becomes a read of whole entities. The push-downs, one to a file, then move into the
read all that SQL can do exactly, and note on the rest why it stays.

placer        the way in; it lists the push-downs and applies them
site          what they are told
translation   the parts of MIR that SQL can compute, as terms
obstacles     why a part is not among those
"""
