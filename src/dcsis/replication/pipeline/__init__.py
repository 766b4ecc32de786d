"""What the workflow runs: its settings, its plan of files, and the frame around each job."""
