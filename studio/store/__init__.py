"""PostgreSQL.

store       an open database: a `workspace` with its embedded `server`, or any other
schema      runs the numbered `migrations`
snapshot    one consistent view, for reading
writer      one transaction of new types and versions, with `staging` for its checks
filling     a whole history at once, from a backup
"""
