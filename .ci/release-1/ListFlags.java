import picocli.CommandLine;

/** Prints every command of the gridgauge on the class path with each of its flags, one to a line. */
final class ListFlags {
    public static void main(String[] args) throws ReflectiveOperationException {
        print(new CommandLine(Class.forName("io.gridgauge.cli.internal.Main")));
    }

    private static void print(CommandLine command) {
        var spec = command.getCommandSpec();
        spec.optionsMap().keySet().forEach(flag -> System.out.println(spec.qualifiedName() + " " + flag));
        command.getSubcommands().values().forEach(ListFlags::print);
    }
}
