"""DrawingML: the shapes, charts and diagrams of Word, Excel and PowerPoint."""
