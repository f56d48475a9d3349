"""The commands' options. Each imports its work on use, so that --help is instant."""
