package io.masstree.faults;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Loads the project's classes anew, with a hook of {@link InjectedFault} before every call and
 * every allocation outside the tests. A real overflow hits only a call that is deeper than all
 * before it.
 */
final class FaultyClassLoader extends ClassLoader {
  private static final Set<String> ALLOCATING_CALLS =
      Set.of("copyOf", "copyOfRange", "clone", "toArray", "of", "push");

  FaultyClassLoader() {
    super(FaultyClassLoader.class.getClassLoader());
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("io.masstree.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : findClass(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    URL source = getResource(name.replace('.', '/') + ".class");
    URL tests = FaultyClassLoader.class.getProtectionDomain().getCodeSource().getLocation();
    try (InputStream in = source.openStream()) {
      byte[] code = in.readAllBytes();
      code = source.toString().startsWith(tests.toString()) ? code : withHooks(code);
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static byte[] withHooks(byte[] code) {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor hooking =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] exceptions) {
            return new Hooks(super.visitMethod(access, name, type, signature, exceptions));
          }
        };
    new ClassReader(code).accept(hooking, 0);
    return writer.toByteArray();
  }

  private static final class Hooks extends MethodVisitor {
    Hooks(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String type, boolean face) {
      hook("beforeCall");
      if (name.equals("<init>") || (!owner.startsWith("io/") && ALLOCATING_CALLS.contains(name))) {
        hook("beforeAllocation");
      }
      super.visitMethodInsn(opcode, owner, name, type, face);
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String type, Handle linker, Object... extra) {
      hook("beforeCall");
      // A lambda that captures nothing is made once.
      if (!type.startsWith("()")) {
        hook("beforeAllocation");
      }
      super.visitInvokeDynamicInsn(name, type, linker, extra);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      if (opcode == Opcodes.NEWARRAY) {
        hook("beforeAllocation");
      }
      super.visitIntInsn(opcode, operand);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      if (opcode == Opcodes.ANEWARRAY) {
        hook("beforeAllocation");
      }
      super.visitTypeInsn(opcode, type);
    }

    private void hook(String name) {
      String owner = Type.getInternalName(InjectedFault.class);
      super.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, "()V", false);
    }
  }
}
