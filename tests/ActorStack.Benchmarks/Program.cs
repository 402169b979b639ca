using System.CommandLine;
using ActorStack.Benchmarks.Rendering;
using ActorStack.Benchmarks.Scanning;
using ActorStack.Benchmarks.Scripts;
using ActorStack.Benchmarks.Speed;

var root = new RootCommand("Measures ActorStack against public test data and against its peers.")
{
    SpeedCommand.Create(),
    HotFunctions.Create(),
    ScanCommand.Create(),
    ReftestsCommand.Create(),
    BoxesCommand.Create(),
    ScriptsCommand.Create(),
};
return await root.Parse(args).InvokeAsync();
