"""The requests about names. Each gives no answer rather than a doubtful one."""
