READING = ["workbench", "workbench-rows", "workbench-updates", "workbench-search"]
BATCHES = ["workbench-confirm", "workbench-preview", "workbench-replace"]
EDITING = ["save", "options", "pick", "complete", "restore", "set-aside", "dismiss"]
RULES = {
    **dict.fromkeys(READING, ("document", "reader", None)),
    **dict.fromkeys(BATCHES, ("document", None, "revisor")),
    **dict.fromkeys(EDITING, ("target", None, "revisor")),
    **dict.fromkeys(["target-term", "target-split", "target-merge"], ("target", None, "revisor")),
    **dict.fromkeys(["comment", "resolve-comment", "read-comments"], ("target", None, "reader")),
    "target": ("target", "reader", None),
    "send-back": ("target", None, "reviewer"),
    "inbox": (None, "outsider", "outsider"),
}
