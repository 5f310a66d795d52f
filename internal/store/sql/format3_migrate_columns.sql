-- From format 3 to format 4, which can tell the user's edits from what krca wrote.

{{template "create krca_tables"}}
COMMENT ON TABLE krca_tables IS 'krca catalog: krca_tables';
