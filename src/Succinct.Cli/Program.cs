using Succinct.Cli;
using Succinct.Cli.Hosting;

// The run is a method of its own, so that nothing it needs is loaded before the limits have been looked at.
return HostLimits.Prepare() ? ProcessRun.Run(args) : 1;
