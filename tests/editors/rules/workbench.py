READING = ["workbench", "workbench-rows", "workbench-updates", "workbench-search"]
BATCHES = ["workbench-confirm", "workbench-preview", "workbench-replace"]
EDITING = ["save", "options", "pick", "complete", "restore", "set-aside", "dismiss"]
READING += ["workbench-paragraphs", "workbench-socket"]
EDITING += ["lexicon-options", "model-options", "complete-by-model", "take-back", "follow-again"]
EDITING += ["keep-term", "decline-term"]
ACROSS = ["project-workbench", "project-workbench-rows", "project-updates"]
RULES = {
    **dict.fromkeys(READING, ("document", "reader", None)),
    **dict.fromkeys(BATCHES, ("document", None, "revisor")),
    **dict.fromkeys(EDITING, ("target", None, "revisor")),
    **dict.fromkeys(["target-term", "target-split", "target-merge"], ("target", None, "revisor")),
    **dict.fromkeys(["comment", "resolve-comment", "read-comments"], ("target", None, "reader")),
    **dict.fromkeys(["target", "word-links"], ("target", "reader", None)),
    **dict.fromkeys(ACROSS, ("project", "reader", None)),
    "send-back": ("target", None, "reviewer"),
    "inbox": (None, "outsider", "outsider"),
}
