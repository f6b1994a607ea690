"""Why a query has no hits: ``no_hits`` finds the part at fault, ``suggestions`` what was meant."""
