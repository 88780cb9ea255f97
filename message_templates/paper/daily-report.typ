#import "deployment.typ": *
#show: file.with("Daily situation reports")

#for report in papers.reports {
  sheet("Sitrep", "Daily situation report", about: report.when)[
    #let part(title, text, height) = table.cell(colspan: 3, breakable: true, field(title, text) + if text == "" { room(height) })
    #table(
      columns: (1fr,) * 3,
      wide(2, field("Incident", incident)), field("Mission number", mission-number),
      field("Date of operations", report.when.split().first()), field("Time of report", report.when.split().last()), field("Reported by", report.who),
      part("Current situation: the day's events", report.summary, 30pt),
      part("Area of operations", report.area, 0pt),
      part("Objectives for the work period", report.objectives, 30pt),
      part("Recommendations", report.recommendations, 30pt),
      part("Proposed demobilization plan", report.demobilization, 30pt),
    )
    #table(
      columns: (1fr, 1.3fr, 1fr),
      table.header(head[Assets deployed], head[Agency], head[At the time of the report]),
      ..for asset in report.assets { (unit-name(asset), asset.agency, if asset.is_there [Arrived] else [Not yet reported at staging]) },
    )
  ]
}
