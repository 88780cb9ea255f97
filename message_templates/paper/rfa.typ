#import "deployment.typ": *
#show: file.with("Request for assistance")
#show: sheet.with("RFA", "Request for assistance")

#let or-owed(value) = if value == "" { not-in } else { value }
#table(
  columns: (1fr,) * 6,
  head(colspan: 6)[Requesting party],
  wide(2, field("Agency", under(strong(mission.requester), mission.area))),
  wide(2, field("Date of request", request.when)),
  wide(2, field("Mission number", mission-number)),
  wide(4, field("Contact", request.chief)), wide(2, field("Phone", request.phone)),
  head(colspan: 6)[The need],
  wide(4, field("Incident, damage and location", joined(linebreak(), incident, request.remarks))),
  wide(2, field("USNG 1 km grid", or-owed(papers.grid))),
  wide(6, field("Mission of the resources", or-owed(given("task")))),
  wide(3, field("Delivery location", or-owed(given("staging")))),
  wide(3, field("Report to", or-owed(given("officer")))),
  wide(2, field("Delivery date and time", under(if papers.report_at != "" { papers.report_at } else [As soon as may be], deployment-type))),
  wide(2, field("Estimated duration", papers.duration)),
  wide(2, field("Portal to portal authorized", tick("Yes", on: papers.portal == "yes") + h(8pt) + tick("No", on: papers.portal != "yes"))),
)
#let wanted = mission.positions.filter(position => position.state != "dropped").map(position => position.resource)
#table(
  columns: (auto, 1fr),
  table.header(head[Number], head[Resource requested]),
  ..for resource in wanted.dedup() { (str(wanted.filter(each => each == resource).len()), resource) },
)
#table(columns: 1fr, table.cell(breakable: true, field("Approvals and waivers", lines(papers.approvals + papers.excuses))))
#official
