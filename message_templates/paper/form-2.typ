#import "deployment.typ": *
#show: file.with("Deployment roster")
#show: sheet.with("Form 2", "Deployment roster")

#incident-heading
#roster-table(filers)
#some-withheld
#table(columns: 1fr, table.cell(breakable: true, field("Submitted by", filers.filter(agency => agency.roster != none).map(agency => {
  agency.name + small(" (" + joined(", ", agency.roster.who, agency.roster.when) + ")")
}).join(linebreak(), default: ""))))
