"""The menu `bar` and the `toolbar`. The longer menus have a module each."""
