"""From a table of responses to scales, waves and flagged findings."""
