packages:
  - packages/*
  - services/*
  - tests
  - tools

# No dependency needs its install script: Belfry makes PostgreSQL's library links itself.
ignoreScripts: true
confirmModulesPurge: false
updateNotifier: false
