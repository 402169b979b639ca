using System.CommandLine;
using ActorStack.Benchmarks.Rendering;

var root = new RootCommand("Measures ActorStack against public test data and against its peers.")
{
    ReftestsCommand.Create(),
    BoxesCommand.Create(),
};
return await root.Parse(args).InvokeAsync();
