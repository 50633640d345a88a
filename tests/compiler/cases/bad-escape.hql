"C:\path"
