"""The Builder panel: the query as a picture.

panel       a line of advice, the board, the `loose` code, and what is `returned`
board       a `card` for each entity and link, the arrows between them, and dragging
choices     the menus of a card
condition   the dialog for one, with the `fields` for each form of value
chips       small buttons, and rows of them that wrap
"""
