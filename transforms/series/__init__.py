"""From the timeline to what the analyses read: intervals between failures, and KPIs."""
