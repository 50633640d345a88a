"""What an editor needs, as plain data. Places are offsets in code points.

analysis      the names and types of a text, however broken
repair        half-written text, made readable up to the cursor
completion    what can stand at the cursor; `vacancies`, `members` and `keywords` find it
hover         the type and the description of a name; `descriptions` words them
signatures    the parameters of the call around the cursor
navigation    go to definition, and rename
fixes         the compiler's fixes as edits
editing       brackets, indentation and comments; `searching` finds and replaces
colouring     the role of each token
sketch        a query as a picture, and changes to the picture as edits of the text
"""
