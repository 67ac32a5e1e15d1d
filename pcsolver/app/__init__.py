"""The what-if explorer: its scenarios, its page, its report and its server."""
