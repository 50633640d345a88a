"""PostgreSQL.

store       an open database: a `workspace` with its embedded `server`, or any other
schema      runs the numbered `migrations`
snapshot    one consistent view, for reading; `replicas` may take its reads
writing     a writer's turn, and its line in the log: the time, and the `notes`
writer      one transaction of new types and versions, given as `records`; `copying` sends them
            to `staging`, for `numbering` and the checks that need them all, or their `outline`
editing     edits as such versions
log         the transactions, and what each changed
withdrawing what is believed no longer: archived, undone, or gone from one of the `origins`
filling     a whole history at once, from a backup
"""
