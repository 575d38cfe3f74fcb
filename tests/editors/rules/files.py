RULES = {
    "add-document": ("project", "manager", "manager"),
    "termbase": ("project", "reader", "manager"),
    "document": ("document", "reader", None),
    "delete-document": ("document", None, "manager"),
    "export-all": ("document", "reader", None),
    "export": ("document", "reader", None),
}
