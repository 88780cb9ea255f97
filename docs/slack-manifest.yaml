# Create the app from this at https://api.slack.com/apps, with your own address in the three URLs.
# For Socket Mode, delete the three URLs and set socket_mode_enabled to true.
display_information:
  name: Runcard
  description: Fire-service mutual aid. A chief sends a box number and the run card fills.
features:
  app_home:
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: Runcard
    always_online: true
  slash_commands:
    - command: /runcard
      url: https://runcard.example/slack/events
      description: Request mutual aid, or answer a page
      usage_hint: BOX 5-001 house fire at 14 Oak St
      should_escape: false
oauth_config:
  scopes:
    bot:
      - app_mentions:read # @Runcard in a channel
      - channels:history # replies in a mission's thread, and looking for a post before resending it
      - channels:read # runcard doctor
      - chat:write # posts and edits
      - commands # /runcard
      - files:write # a mission's paperwork, in its thread
      - groups:history # as channels:history, in private channels
      - groups:read # as channels:read, in private channels
      - im:history # direct messages
      - im:write # opening a direct message
settings:
  event_subscriptions:
    request_url: https://runcard.example/slack/events
    bot_events:
      - app_mention
      - message.channels
      - message.groups
      - message.im
  interactivity:
    is_enabled: true
    request_url: https://runcard.example/slack/events
  org_deploy_enabled: false
  socket_mode_enabled: false
  token_rotation_enabled: false
