package xlsx

import "grantplan/internal/workbook/table"

// AccountOf returns the account of a sheet, or nil.
func (d *Diagnostics) AccountOf(sheet string) *table.Account {
	for _, a := range d.accounts {
		if account, ok := a.(*table.Account); ok && account.Name == sheet {
			return account
		}
	}
	return nil
}
