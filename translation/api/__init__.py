"""`/api/v1/`. Its routes check rights and call services, as the pages do."""
