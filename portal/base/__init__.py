"""What every Django package here needs: fields, write-once tables, numbers, jobs and wording."""
