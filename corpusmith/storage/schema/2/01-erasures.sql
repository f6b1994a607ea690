-- Version 1 kept only the address of an erased text. These erasures cannot be known by content.
INSERT INTO state SELECT 'erased by address only', count(*) FROM erased;
