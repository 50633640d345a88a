"""A workspace's private PostgreSQL.

cluster        creates, finds, starts and stops it
programs       finds a build of PostgreSQL; `relocation` fits the desktop bundle's to its folder
lease          shares it between processes; the last to leave stops it
identity       chooses who it runs as, since it refuses to be root
unprivileged   the script that takes on that identity
"""
