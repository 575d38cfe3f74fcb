RULES = {
    "workbench": ("document", "reader", None),
    "workbench-rows": ("document", "reader", None),
    "workbench-updates": ("document", "reader", None),
    "target": ("target", "reader", None),
    "save": ("target", None, "revisor"),
    "options": ("target", None, "revisor"),
    "pick": ("target", None, "revisor"),
    "complete": ("target", None, "revisor"),
}
