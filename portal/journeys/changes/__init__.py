"""New prices, new terms or a new supplier for running contracts (§41(5) EnWG).

`planning` finds who is affected and from when, `sending` writes the letters, and `binding` lets a
change count once its letter has left in time. So a late rise is never billed: it is told anew.
`reviews` tells staff when changed levies or grid charges call for a change.
"""
